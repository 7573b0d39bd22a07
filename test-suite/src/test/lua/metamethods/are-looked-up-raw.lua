local meta = setmetatable({}, {__index = {__add = function() return "inherited" end}})
print(pcall(function() return setmetatable({}, meta) + 1 end))
