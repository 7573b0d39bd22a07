for _, x in ipairs{2.5, -2.5, 7, -0.25, 2 ^ 52 + 1, 1e300} do
  print(math.floor(x), math.ceil(x), math.abs(x), math.modf(x))
end
print(math.floor("3.9"), math.modf(math.huge))
