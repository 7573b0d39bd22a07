local same = 0
for i = 1, 300 do
  local _ = "text" .. i % 10
  collectgarbage("step")
  local again = "text" .. i % 10
  collectgarbage("step")
  if ({[again] = true})["te" .. "xt" .. i % 10] then same = same + 1 end
end
print(same)
