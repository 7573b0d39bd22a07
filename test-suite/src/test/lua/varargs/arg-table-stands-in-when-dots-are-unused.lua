local function old(first, ...) return arg.n, arg[1], arg[2], arg[3] end
local function new(...) return arg, ... end
print(old(0, "a", nil, "c"))
print(old())
print(new(1))
