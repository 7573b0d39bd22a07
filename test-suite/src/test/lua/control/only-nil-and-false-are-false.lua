local function kind(value)
  if value == nil then return "nil" elseif not value then return "false" else return "true" end
end
print(kind(), kind(false), kind(0), kind(""), kind({}), kind(0 / 0), kind(true))
