local one, zero, huge = 1, 0, math.huge
local nan = zero / zero
print(zero ^ 0, nan ^ 0, one ^ nan, one ^ huge, (-one) ^ huge, zero ^ -1, (-zero) ^ -1)
print(2 ^ -one, -2 ^ 2, (-2) ^ 3, 2 ^ 3 ^ 2, (-huge) ^ 0.5, (-zero) ^ 0.5, 10 ^ (22 * one))
