local weak = setmetatable({}, {__mode = "v"})
local function fill()
  local a, b = {}, {}
  a.other, b.other = b, a
  local function recursive() return recursive end
  local meta = {}
  weak[1], weak[2], weak[3], weak[4] = a, recursive, setmetatable(meta, meta), loadstring("return 1")
end
fill()
collectgarbage()
print(next(weak))
