function string.shout(text) return text:upper() .. "!" end
print(("hi"):shout(), ("hi").missing, ("hi")[1], getmetatable("").__index == string)
print(pcall(function() local s = "hi" s.x = 1 end))
getmetatable("").__mod = function(format, value) return format:format(value) end
print("%5.1f" % 2, "7" % 4)
