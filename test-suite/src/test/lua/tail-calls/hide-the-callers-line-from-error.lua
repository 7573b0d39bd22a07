local function fail() error("blamed", 2) end
print(pcall(function() return fail() end))
print(pcall(function() fail() end))
