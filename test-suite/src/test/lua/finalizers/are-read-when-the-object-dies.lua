local held = {newproxy(true)}
local meta = getmetatable(held[1])
meta.__gc = function() print("old") end
collectgarbage()
meta.__gc = function(self) print("new", type(self)) end
held = nil
collectgarbage()
print("end")
