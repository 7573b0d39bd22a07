for i = 1, 3 do
  _G["kept" .. i] = newproxy(true)
  getmetatable(_G["kept" .. i]).__gc = function()
    print("closing", i)
    if i == 2 then error("ignored") end
  end
end
print("last line")
