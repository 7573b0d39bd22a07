local up = "original"
local function sample(value) local old = up up = value return old end
local copy = loadstring(string.dump(sample))
print(copy("first"), copy("second"), up)
print(pcall(string.dump, print))
