-- The collector finds nothing dead at a table store or a deep call.
collectgarbage("setpause", 100)
local weak, lost = setmetatable({}, {__mode = "v"}), 0
local function dive(depth) return depth > 0 and dive(depth - 1) + 1 or 0 end
local function plant() weak[1] = {} end
for round = 1, 150 do
  local row = {}
  plant()
  local had = weak[1] ~= nil
  for n = 1, 40 * round do row[n] = n end
  dive(round)
  if had and not weak[1] then lost = lost + 1 end
end
print(lost)
