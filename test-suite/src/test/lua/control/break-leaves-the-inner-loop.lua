for i = 1, 3 do
  local j = 0
  while true do
    j = j + 1
    if j > i then break end
    repeat
      if j == 2 then break end
      io.write(i, j, " ")
    until true
  end
end
print()
