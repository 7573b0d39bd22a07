local t, total = {1, 2, 3, 4, x = 1}, 0
for i = 1, 40000 do
  total = total + t[i % 4 + 1] + t.x
  if i % 5000 == 0 then
    for j = 1, i / 500 do t[j], t["k" .. j] = j * 2, j end
    t.x = t.x + 1
  end
end
print(total)
