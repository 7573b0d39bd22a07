local function runaway() return 1 + runaway() end
local thread = coroutine.create(runaway)
print(coroutine.resume(thread))
print(coroutine.status(thread))
