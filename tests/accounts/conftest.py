import pytest

from accounts.models import User


@pytest.fixture
def password():
    return "worn contacts arc"


@pytest.fixture
def account(db, password):
    user = User(username="engineer", name="Engineer")
    user.set_password(password)
    user.save()
    return user


@pytest.fixture
def signing_up(password):
    return {"name": "Новичок", "username": "Newcomer", "password1": password, "password2": password}
