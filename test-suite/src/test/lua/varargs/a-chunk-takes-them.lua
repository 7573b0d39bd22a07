print(loadstring("local a = ... return a, select('#', ...)")("x", "y"))
print(loadstring("return function() return ... end"))
