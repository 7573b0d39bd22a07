local t, seen = {}, 0
for i = 1, 40 do t[i], t["k" .. i] = i, i end
for key, value in pairs(t) do
  seen = seen + 1
  t[key] = value % 2 == 0 and value * 2 or nil
  if seen % 10 == 0 then collectgarbage() end
end
print(seen, t[1], t[2], t.k39, t.k40)
