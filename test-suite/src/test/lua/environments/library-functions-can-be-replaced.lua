local function work(t) return math.floor(2.5), type(t), ("a"):byte(), select("#", t) end
print(work({}))
math.floor = function() return "floor" end
type = function() return "type" end
string.byte = function() return "byte" end
select = math.floor
print(work({}))
