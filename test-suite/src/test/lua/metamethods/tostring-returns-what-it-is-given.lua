print(setmetatable({}, {__tostring = function() return "custom" end}))
print(tostring(setmetatable({}, {__tostring = function() return nil end})))
print(pcall(print, setmetatable({}, {__tostring = function() return {} end})))
