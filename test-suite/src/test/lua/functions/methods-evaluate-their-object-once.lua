local object = {name = "object", inner = {}}
function object:greet(word) return word .. " " .. self.name end
function object.inner.twice(n) return n * 2 end
local function find() print("found") return object end
print(find():greet"hello", object.greet({name = "other"}, "bye"), object.inner.twice(4), unpack{1, 2})
