bcr_test_module:
  module_path: examples/inventory
  matrix:
    platform: [ubuntu2204, macos_arm64]
    bazel: [7.x, 8.x, 9.x]
  tasks:
    check_example:
      name: Check the example
      platform: ${{ platform }}
      bazel: ${{ bazel }}
      build_targets: ["//..."]
