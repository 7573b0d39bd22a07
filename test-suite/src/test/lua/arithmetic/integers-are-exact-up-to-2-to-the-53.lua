local big = 2 ^ 53
print(big + 1 == big, big - 1 == big, 2147483647 + 1, -2147483648 - 1, 65536 * 65536)
print(("%.0f"):format(big - 1), 1e15, 1e14, 123456789012345678)
