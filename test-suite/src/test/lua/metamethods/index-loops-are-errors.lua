local t = {}
setmetatable(t, {__index = t, __newindex = t})
print(pcall(function() return t.x end))
print(pcall(function() t.x = 1 end))
