local dumped, refused = string.dump(function() return "text", 1 end), 0
for length = 1, #dumped - 1 do
  if not loadstring(dumped:sub(1, length)) then refused = refused + 1 end
end
print(refused == #dumped - 1)
