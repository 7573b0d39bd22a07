local ran = 0
local model = newproxy(true)
getmetatable(model).__gc = function() ran = ran + 1 end
while ran == 0 do newproxy(model) end
collectgarbage("stop")
local before = ran
for _ = 1, 1000 do local _ = {} end
print(ran - before)
collectgarbage("restart")
