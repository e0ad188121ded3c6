# Someone else's project. It fetches vserdes from VSERDES_URL, or else finds it installed.
cmake_minimum_required(VERSION 3.21)
project(sender LANGUAGES C)

if(VSERDES_URL)
    include(FetchContent)
    FetchContent_Declare(vserdes GIT_REPOSITORY ${VSERDES_URL} GIT_TAG main)
    FetchContent_MakeAvailable(vserdes)
    set(library vserdes::static)
else()
    find_package(vserdes 0.1 REQUIRED)
    set(library vserdes::vserdes)
endif()

add_executable(sender sender.c)
target_link_libraries(sender PRIVATE ${library})
