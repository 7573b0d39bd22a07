local t = {x = "found"}
for length = 1, 101 do
  t = setmetatable({}, {__index = t})
  if length >= 98 then print(length, pcall(function() return t.x end)) end
end
