print(math.min(4), math.min(4, -2, 9), math.max(4, -2, 9), math.max("10", 9), math.max(-math.huge, -1e308))
print(pcall(function() return (math.max()) end))
print(pcall(function() return (math.min(1, "x")) end))
