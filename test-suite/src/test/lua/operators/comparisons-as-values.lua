local a, b = 1, 2
local results = {a < b, a > b, a <= a, a >= b, a == b, a ~= b, not (a == b), a < b == true}
print(unpack(results))
print(a < b and b < a, a > b or b > a, a == 1 and nil)
