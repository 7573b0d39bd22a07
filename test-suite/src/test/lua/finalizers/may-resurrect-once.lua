local saved
local function make()
  local proxy = newproxy(true)
  getmetatable(proxy).__index = {field = "whole"}
  getmetatable(proxy).__gc = function(self) print("finalized") saved = self end
end
make()
collectgarbage() collectgarbage()
print(saved.field)
saved = nil
collectgarbage() collectgarbage()
print("end")
