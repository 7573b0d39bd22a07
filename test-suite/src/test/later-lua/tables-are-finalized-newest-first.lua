local meta = {__gc = function(self) print("finalized", self[1]) end}
local function make()
  local tables = {{1}, {2}, {3}}
  for _, index in ipairs{2, 3, 1} do setmetatable(tables[index], meta) end
  setmetatable(tables[2], meta)
end
collectgarbage("stop")
make()
collectgarbage()
collectgarbage()
first, second = setmetatable({"first"}, meta), setmetatable({"second"}, meta)
print("closing")
