local function runaway() return 1 + runaway() end
print(xpcall(runaway, function(message) return "handled: " .. message end))
print(xpcall(runaway, runaway))
