-- Locks belong to the process. Another process tells which bytes are locked.
local show = require "show"
local lfs = require "lfs"
local probe = [[
  local lfs, file = require "lfs", io.open("f", "r+")
  for byte = 0, 9 do io.write(lfs.lock(file, "w", byte, 1) and "." or lfs.lock(file, "r", byte, 1) and "r" or "w") end
]]
local function locked() return io.popen("$REFERENCE -e '" .. probe .. "'"):read("*a") end

io.open("f", "w"):close()
local first, second, both = io.open("f"), io.open("f"), io.open("f", "a+")
show(lfs.lock(first, "r"), lfs.lock(second, "r"), locked())
show(lfs.lock(both, "w", 2, 4), locked())
show(lfs.unlock(first, 3, 1), locked())
show(lfs.lock(both, "r", 5, 2), lfs.unlock(both, 8), locked())
show(second:close(), locked())
show(lfs.lock(both, "w", 1, 2), locked())
show(lfs.lock(first, "w"))
local writer = io.open("f", "w")
show(lfs.lock(writer, "r"))
show(locked())

-- A lock that is refused leaves the old one in place.
show(lfs.lock(both, "r", 0, 5))
local rival = io.popen([[$REFERENCE -e 'f = io.open("f") require("lfs").lock(f, "r", 4, 1) io.open("ready", "w") io.read()']], "w")
os.execute("until [ -f ready ]; do sleep 0.02; done")
show(lfs.lock(both, "w", 3, 3))
show(rival:close(), locked())
