for _, x in ipairs{0, 1, -6, 0.1, 1e300, 5e-324} do
  local fraction, exponent = math.frexp(x)
  print(fraction, exponent, math.ldexp(fraction, exponent) == x)
end
print(math.ldexp(1, 1024), math.ldexp(1, -1075), math.ldexp(3, 2.9))
