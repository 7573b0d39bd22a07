local thread, userdata, t = coroutine.create(function() end), newproxy(), {}
local keys = {true, false, 0, 1, -1, 1.5, "1", "", t, print, function() end, thread, userdata, math.huge, 2 ^ 53}
for i = 1, #keys do t[keys[i]] = i end
for i = 1, #keys do io.write(t[keys[i]], " ") end
print()
