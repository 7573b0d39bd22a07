local meta = {}
for event in ("index newindex call add sub mul div mod pow unm concat eq lt le"):gmatch("%a+") do
  meta["__" .. event] = function() return coroutine.yield(event) end
end
local a, b = setmetatable({}, meta), setmetatable({}, meta)

local thread = coroutine.create(function()
  for _ = 1, 2 do
    a.field = 1
    print(a.field, a[1], a(), a + 1, 1 - a, a * a, a / 2, a % 2, a ^ 2, -a)
    print("x" .. "y" .. a .. 1 .. 2 .. b .. "z")
    print(a == b, a ~= b, a < b, a <= b, a > b, not (a >= b))
    if a < b then print("less") else print("not less") end
  end
end)
local turn = 0
repeat
  turn = turn + 1
  local _, event = assert(coroutine.resume(thread, (turn < 16 or turn % 20 < 16) and "r" .. turn or nil))
  io.write(tostring(event), " ")
until not event
