local long = ("abc "):rep(100)
local parts = {long:upper(), long:reverse(), long:sub(2, 60), 12.5 .. "", long .. long}
parts[#parts + 1] = long:gsub("%a+", function(word) return (word:gsub("b", "%0%0")) end)
parts[#parts + 1] = ("%5.1f %q %s"):format(1.25, long, 7)
for first, second in ("a=1, b=2"):gmatch("(%w)=(%w)") do parts[first] = second end
parts[long .. "key"] = string.char(long:byte(1, 50))
assert(#table.concat(parts, ",") > 2000 and parts.b == "2")
assert(tostring(parts):match("^(table): ()") == "table")
assert(os.date("!%Y", 0) == "1970" and os.date("!*t", 0).year == 1970)
