local t = {}
function t.field() print(debug.traceback("message")) end
function t:method() self.field() end
function global() t:method() end
local function tail() return global() end
coroutine.wrap(function() pcall(tail) end)()
