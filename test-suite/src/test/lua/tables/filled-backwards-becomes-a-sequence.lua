local t = {}
for i = 100, 1, -1 do t[i] = i end
local expected, ordered = 0, true
for key in pairs(t) do
  expected = expected + 1
  ordered = ordered and key == expected
end
print(#t, expected, ordered)
