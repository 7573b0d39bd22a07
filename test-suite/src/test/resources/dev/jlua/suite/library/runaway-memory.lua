-- Each of these would exhaust the memory. All must end in an error that pcall catches.
local fails = require "fails"
local long = ("a"):rep(100000)

fails("not enough memory", string.rep, "x", 2 ^ 31 - 1)
fails("not enough memory", string.rep, "many bytes", 2 ^ 30)
fails("not enough memory", string.rep, "x", 2 ^ 29)
fails("not enough memory", function() local s = "x" while true do s = s .. s end end)
fails("not enough memory", function() local t = {} for i = 1, 1e5 do t[i] = long end return table.concat(t) end)
fails("not enough memory", string.gsub, long, ".", long)
fails("not enough memory", function() local s = "x" while true do s = ("%s%s"):format(s, s) end end)
fails("not enough memory", function() local t = {} for i = 1, 1e9 do t[i] = i end end)
fails("not enough memory", function() local list while true do list = {list} end end)
fails("not enough memory", function() return io.open("/dev/zero"):read("*a") end)
fails("not enough memory", function() assert(loadfile("/dev/zero")) end)
fails("not enough memory", function() assert(load(function() return long end)) end)
fails("not enough memory", require "table.new", 2 ^ 25, 0)
print("survived")
