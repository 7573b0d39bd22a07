local made, n = {}, 0
for i = 1, 2 do made[#made + 1] = function() i = i + 10 return i end end
for _, v in ipairs({3, 4}) do made[#made + 1] = function() return v end end
while n < 2 do
  n = n + 1
  local copy = n + 4
  made[#made + 1] = function() return copy end
end
for _, f in ipairs(made) do print(f(), f()) end
