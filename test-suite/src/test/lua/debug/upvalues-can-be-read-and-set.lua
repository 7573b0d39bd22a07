local first, second = 1, 2
local function sum() return first + second end
print(debug.getupvalue(sum, 2))
print(sum(), debug.setupvalue(sum, 1, 40), sum(), first)
print(debug.getupvalue(sum, 3))
print(debug.getupvalue(string.gmatch("", ""), 1))
