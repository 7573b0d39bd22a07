local zero = 0
local negative = -zero
print(negative, 1 / negative, negative == zero, negative < zero)
print(zero * -1, negative + zero, negative - zero, negative * negative, negative % 1)
print(math.floor(negative), math.ceil(-0.5), math.abs(negative), math.sqrt(negative), negative .. "")
