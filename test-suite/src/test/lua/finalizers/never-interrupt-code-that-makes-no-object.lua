-- Finalizers run only where an object is made, so calls, loops and table stores are undisturbed.
local ran, disturbed = 0, 0
local model = newproxy(true)
getmetatable(model).__gc = function() ran = ran + 1 end
local function fill(row, count)
  for n = 1, count do row[n] = math.abs(-n) end
  table.insert(row, 0)
  rawset(row, "size", count)
end
for round = 1, 600 do
  for _ = 1, 20 do newproxy(model) end
  local row = {}
  local before = ran
  fill(row, round % 70)
  if ran ~= before then disturbed = disturbed + 1 end
end
print(ran > 0, disturbed)
