local list
for i = 1, 3000 do list = {next = list, value = i} end
collectgarbage()
local sum = 0
while list do sum, list = sum + list.value, list.next end
print(sum)
