local t = setmetatable({"a", false, nil, "d"}, {__index = function() return "ignored" end})
for i, value in ipairs(t) do print(i, value) end
local growing = {1}
for i in ipairs(growing) do if i < 5 then growing[i + 1] = i end end
print(#growing)
