for i = 1, 3 do
  local a, b
  print(a, b)
  a, b = i, i
end
local function dirty() local x, y, z = 1, 2, 3 return x + y + z end
local function clean() local x, y, z return x, y, z end
dirty()
print(clean())
