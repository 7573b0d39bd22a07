local weak = setmetatable({}, {__mode = "kv"})
local function fill() weak[("k"):rep(2)], weak[("k"):rep(50)], weak[1], weak[true] = ("v"):rep(3), ("v"):rep(60), 2, false end
fill()
collectgarbage()
print(weak.kk, #weak[("k"):rep(50)], weak[1], weak[true])
