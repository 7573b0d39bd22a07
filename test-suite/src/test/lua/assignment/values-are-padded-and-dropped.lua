local function three() return 1, 2, 3 end
local a, b, c, d = three()
print(a, b, c, d)
a, b, c = three(), 10
print(a, b, c)
a, b = (three())
print(a, b)
a = 5, print("still evaluated")
print(a)
