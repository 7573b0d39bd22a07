local t, missing = {}, 0
for i = 1, 40000 do
  if t.field == nil then missing = missing + 1 end
  t[1] = nil
  if i == 30000 then setmetatable(t, {__index = {field = 1}, __newindex = function() missing = missing + 0.5 end}) end
end
print(missing)
