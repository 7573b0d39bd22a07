local kept, weak = {}, setmetatable({}, {__mode = "k"})
local function fill()
  for i = 1, 50 do weak[{}] = i end
  weak[kept], weak[coroutine.create(fill)], weak[newproxy()] = {"strong value"}, 1, 2
end
fill()
collectgarbage()
print(next(weak) == kept, next(weak, kept), weak[kept][1])
