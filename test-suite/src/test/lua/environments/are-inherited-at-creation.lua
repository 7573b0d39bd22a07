local function make() return function() return value end end
setfenv(make, {value = "first"})
local early = make()
setfenv(make, {value = "second"})
print(early(), make()())
