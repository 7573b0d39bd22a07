local function make() setmetatable({}, {__gc = function() print("never") end}) end
make()
collectgarbage()
print("end")
