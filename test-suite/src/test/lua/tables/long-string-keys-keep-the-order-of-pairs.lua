local keys, order = {}, {}
for n = 1, 40 do keys[("/some/folder"):rep(2 + n % 9) .. "/file" .. n] = n end
for _, n in pairs(keys) do order[#order + 1] = n end
print(table.concat(order, " "))
