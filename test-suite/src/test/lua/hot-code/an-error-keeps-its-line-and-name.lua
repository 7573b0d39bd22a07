local function area(shape)
  return shape.width * shape.height
end
local shape, total = {width = 2, height = 3}, 0
print(pcall(function()
  for i = 1, 40000 do
    if i == 30000 then shape.height = nil end
    total = total + area(shape)
  end
end))
print(total)
