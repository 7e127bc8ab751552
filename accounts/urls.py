from django.contrib.auth.views import LoginView, LogoutView, PasswordChangeView
from django.urls import path

app_name = "accounts"
urlpatterns = [
    path("login/", LoginView.as_view(template_name="base.html"), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("account/", PasswordChangeView.as_view(template_name="base.html"), name="profile"),
    path("projects/<int:project_id>/people/", LoginView.as_view(), name="members"),
]
