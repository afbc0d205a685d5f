PACKAGES_test-peers += python3-pandas
