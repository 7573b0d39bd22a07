local meta = {__lt = function(a, b) io.write(a.n, "<", b.n, " ") return a.n < b.n end}
local one, two = setmetatable({n = 1}, meta), setmetatable({n = 2}, meta)
print(one < two, one > two, one <= two, one >= two)
meta.__le = function() return nil end
print(one <= two)
