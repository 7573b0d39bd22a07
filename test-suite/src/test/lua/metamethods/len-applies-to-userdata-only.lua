local function five() return "five" end
local userdata = newproxy(true)
getmetatable(userdata).__len = five
getmetatable("").__len = five
print(#setmetatable({1}, {__len = five}), #"ab", #userdata)
