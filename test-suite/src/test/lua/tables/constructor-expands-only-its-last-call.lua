local function three() return 1, 2, 3 end
local function none() end
print(#{three()}, #{three(), three()}, #{three(), 0}, #{(three())}, #{none()}, #{none(), 1}, #{three(), x = 1})
