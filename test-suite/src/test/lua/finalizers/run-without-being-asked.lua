local done = false
local function make() getmetatable(newproxy(true)).__gc = function() done = true end end
make()
repeat local _ = {} until done
print("finalized")
