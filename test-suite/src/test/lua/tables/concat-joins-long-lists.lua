local list = {}
for i = -1, 5000 do list[i] = ("abc"):sub(1, i % 4) end
local function show(text) print(#text, text:sub(1, 12), text:sub(-12)) end
show(table.concat(list))
show(table.concat(list, ", ", -1, 4999))
list[4990] = 2.5
show(table.concat(list, 0))
list[4995] = true
print(pcall(table.concat, list))
