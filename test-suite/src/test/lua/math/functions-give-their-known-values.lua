local function show(...)
  for i = 1, select("#", ...) do io.write(("%.12g "):format((select(i, ...)))) end
  print()
end
local sixth = math.pi / 6
show(math.sin(sixth), math.cos(sixth), math.tan(sixth), math.deg(sixth), math.rad(45))
show(math.asin(0.5), math.acos(0.5), math.atan(1), math.atan2(1, -1), math.atan2(-1, -1), math.atan2(0, -1))
show(math.sinh(2), math.cosh(2), math.cosh(-2), math.cosh(0.1), math.cosh(710), math.tanh(2))
show(math.exp(2), math.log(20), math.log10(0.001), math.sqrt(2), math.pow(2, -0.5))
print(math.log(0), math.exp(1000), math.sqrt(-1) ~= math.sqrt(-1), math.log10(1e15) == 15)
