local function fail() local secret = "visible" error("boom") return secret end
print(xpcall(fail, function(message) return message .. " " .. select(2, debug.getlocal(3, 1)), "dropped" end))
print(xpcall(function(...) return select("#", ...), "ok" end, print, "not passed"))
print(xpcall(nil, function(message) return "handled " .. message end))
print(xpcall(error, function() end))
