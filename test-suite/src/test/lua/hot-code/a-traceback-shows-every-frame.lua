local function leaf(i) if i == 30000 then print(debug.traceback()) end return i end
local function tail(i) return leaf(i) end
local function middle(i) return tail(i) + 1 end
coroutine.wrap(function()
  for i = 1, 30000 do middle(i) end
end)()
