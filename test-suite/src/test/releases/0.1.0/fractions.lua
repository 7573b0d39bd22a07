-- The source of further chunks, for the formats that have fractions.
print(0.5, -2.25, 2 ^ 40)
