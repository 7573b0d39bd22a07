local keys, values = setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"})
local function make()
  local proxy = newproxy(true)
  getmetatable(proxy).__gc = function(self) print(keys[self], values[1]) end
  keys[proxy], values[1] = "property", proxy
end
make()
collectgarbage() collectgarbage()
print(next(keys))
