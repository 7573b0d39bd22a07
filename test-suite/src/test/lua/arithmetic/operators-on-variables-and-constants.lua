local a, b = 7, 2
print(a + b, a - b, a * b, a / b, a % b, a ^ b, -a)
print(a + 2, a - 2, a * 2, a / 2, a % 2, a ^ 2)
print(7 + b, 7 - b, 7 * b, 7 / b, 7 % b, 7 ^ b)
