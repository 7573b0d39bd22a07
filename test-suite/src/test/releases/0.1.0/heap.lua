-- The script of the stored snapshots. It leaves an object of every kind.
local rows = {}
for i = 1, 50 do rows[i] = {name = "row " .. i} end
hoard = {text = ("x"):rep(100000), proxy = newproxy(true), weak = setmetatable({rows}, {__mode = "v"})}
function hoard.count() return #rows end
hoard.job = coroutine.create(function(...) local held = {...} coroutine.yield() end)
coroutine.resume(hoard.job, "caf\233", 1)
