print(pcall(function() for _ = "x", 1 do end end))
print(pcall(function() for _ = 1, {} do end end))
print(pcall(function() for _ = 1, 2, nil do end end))
